(* The operand of `not` is a condition too, and not a value. *)
begin
  d := 0;
  if not ((d <> 0) and (10 mod d = 0)) then print 1 else print 2 end;
  newline
end.

(*<<
 1
>>*)
