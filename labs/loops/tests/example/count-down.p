begin
  n := 3;
  while n > 0 do print n; n := n - 1 end;
  newline
end.

(*<<
 3 2 1
>>*)
