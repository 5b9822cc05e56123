begin
  a := 8; b := 3;
  print (a - 1 - b - 2 - a) - not (a - (b - (a * b - b * b))) - (1 - (a + b) * (a - b)); newline
end.

(*<<
 48
>>*) (* @limit 4 *)
