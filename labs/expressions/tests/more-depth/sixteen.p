begin
  a := 2; b := 3;
  x := a * (((a + b) * (b - a) + (a * b) * (a - 1)) - ((a + 1) * (b + 1) - (b * b) div (a + a)));
  print x; newline
end.

(*<<
 2
>>*) (* @limit 5 *)
