begin
  x := 3;
  if x < 5 then print 1 else print 2 end;
  newline
end.

(*<<
 1
>>*)
