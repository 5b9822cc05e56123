begin
  while n > 0 do print 1 elsif n < 0 do print 2 end;
  print 3; newline
end.

(*<<
 3
>>*)
