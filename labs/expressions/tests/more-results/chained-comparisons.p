begin
  a := 4; b := 4;
  print 1 <= (a >= b + 0); print 0 < (a > b * 1); print 1 > (a < 1 + b); newline
end.

(*<<
 1 0 0
>>*)
