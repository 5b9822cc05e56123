(* Any number but 0 is true, and the result is 1 or 0: use AND, not BITAND. *)
begin
  print 2 and 4; print true and false; print 0 or 6; print 0 or 0; newline;
  print not 5; print not false; newline
end.

(*<<
 1 0 1 0
 0 1
>>*)
