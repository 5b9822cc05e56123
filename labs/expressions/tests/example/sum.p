begin
  x := 40;
  print x + 2; newline
end.

(*<<
 42
>>*)
