begin
  y := 1896;
  while y <= 1912 do
    if not (y mod 4) and (y mod 100 or not (y mod 400)) then print y end;
    y := y + 2
  end;
  newline
end.

(*<<
 1896 1904 1908 1912
>>*) (* @limit 30 *)
