begin
  c := 1;
  if c > 0 then x := 1 else loop c := c + 1 end end;
  print x
end.

(*<<
accept
>>*)
