(* Every test is an expression that reads variables, those after `elsif` included. *)
begin
  c := 1;
  if c > 0 then x := 1 elsif x > 0 then x := 2 else x := 3 end
end.

(*<<
reject
>>*)
