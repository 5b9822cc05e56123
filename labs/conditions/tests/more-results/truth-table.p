begin
  n := 0;
  while n < 16 do
    a := n div 8; b := n div 4 mod 2; c := n div 2 mod 2; d := n mod 2;
    if (a or b) and not (c and d) or not (a or c) and d then print n end;
    n := n + 1
  end;
  newline
end.

(*<<
 1 4 5 6 8 9 10 12 13 14
>>*)
