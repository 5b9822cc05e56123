(* Inside an arm, what that arm has set can be read. *)
begin
  c := 1;
  if c > 0 then x := 1; print x end;
  print c
end.

(*<<
accept
>>*)
