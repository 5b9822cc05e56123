begin
  d := 0;
  if (d > 1) or ((d = 0) or (1 div d = 1)) and not ((d <> 0) and (1 mod d = 0)) then print 1 end;
  newline
end.

(*<<
 1
>>*)
