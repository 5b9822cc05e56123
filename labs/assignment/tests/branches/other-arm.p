(* Each arm starts from what was set before the `if`. *)
begin
  c := 1;
  if c > 0 then x := 1 else print x end
end.

(*<<
reject
>>*)
