begin
  a := 9; b := 4; c := 2;
  print a - ((b - ((c - (a - b) * c) * a)) * b); newline
end.

(*<<
 -295
>>*) (* @limit 3 *)
