begin
  d := 3;
  while (d > 0) and (12 div d < 100) do print 12 div d; d := d - 1 end;
  newline
end.

(*<<
 4 6 12
>>*)
