begin
  x := 3;
  print 5 + x * (4 + x * (3 + x * (2 + x))); newline
end.

(*<<
 179
>>*) (* @limit 3 *)
