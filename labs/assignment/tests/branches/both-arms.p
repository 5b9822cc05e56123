(* Every path through the `if` sets x. *)
begin
  c := 1;
  if c > 0 then x := 1 else x := 2 end;
  print x
end.

(*<<
accept
>>*)
