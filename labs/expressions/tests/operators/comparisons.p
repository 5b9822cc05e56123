(* A comparison gives 1 or 0. *)
begin
  print 1 < 2; print 2 < 2; print 2 <= 2; print 3 <= 2; newline;
  print 3 > 2; print 2 > 2; print 2 >= 2; print 1 >= 2; newline;
  print 2 = 2; print 1 = 2; print 1 <> 2; print 2 <> 2; newline
end.

(*<<
 1 0 1 0
 1 0 1 0
 1 0 1 0
>>*)
