(* The left operand is pushed first, so that it lies under the right one. *)
begin
  print 10 - 3; print 10 - 3 - 2; newline
end.

(*<<
 7 5
>>*)
