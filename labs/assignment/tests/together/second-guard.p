begin
  a := 5;
  while a > 3 do b := a; a := a - 1 elsif a > 0 do a := a - b end
end.

(*<<
reject
>>*)
