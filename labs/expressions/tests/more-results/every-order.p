begin
  a := 17; b := 3; c := 2;
  print a div (b - c * 4); print (a - b) div c; print a mod (c - b * 3); newline;
  print a = b * 5 + c; print a <> b * 5 + c; print 0 or (b - c); print b and (c - 2); newline
end.

(*<<
 -4 7 -4
 1 0 1 0
>>*)
