(* After an `if`, a variable is set only if both arms set it. *)
begin
  c := 1;
  if c > 0 then x := 1 else y := 2 end;
  print x
end.

(*<<
reject
>>*)
