begin
  y := x + 1;
  x := 1;
  print y
end.

(*<<
reject
>>*)
