begin
  a := 5;
  while a > 3 do b := 1; a := a - b elsif a > 0 do b := 2; a := a - b end;
  print a
end.

(*<<
accept
>>*)
