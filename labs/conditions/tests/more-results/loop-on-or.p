begin
  a := 3; b := 5;
  while (a > 0) or not (b <= 0) do print a * b; a := a - 1; b := b - 1 end;
  newline
end.

(*<<
 15 8 3 0 -1
>>*)
