(* Variables may have any names, even those of instructions. *)
begin
  MAIN := 2; CONST := 3; x_1 := MAIN * CONST; X_1 := x_1 - 1;
  print x_1; print X_1; newline
end.

(*<<
 6 5
>>*)
