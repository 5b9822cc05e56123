begin
  a := 1; b := 2;
  if a = b then print 1 end; if a <> b then print 2 end;
  if a <= b then print 3 end; if a > b then print 4 end;
  if a >= b then print 5 end; if b > a then print 6 end;
  newline
end.

(*<<
 2 3 6
>>*)
