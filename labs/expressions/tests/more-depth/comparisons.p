begin
  a := 1; b := 2;
  print a < (b >= (a <> (b = (a or (b and a))))); newline
end.

(*<<
 0
>>*) (* @limit 3 *)
