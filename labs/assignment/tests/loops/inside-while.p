begin
  n := 3;
  while n > 0 do square := n * n; print square; n := n - 1 end;
  print n
end.

(*<<
accept
>>*)
