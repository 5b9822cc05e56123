begin
  x := 6;
  print x * 7; print 2 + x * x; newline
end.

(*<<
 42 38
>>*)
