var composite: array 30 of boolean; i, j: integer;
begin
  i := 2;
  while i < 30 do
    if not composite[i] then
      print_num(i); print_char(' '); j := i * i;
      while j < 30 do composite[j] := true; j := j + i end
    end;
    i := i + 1
  end;
  newline()
end.

(*<<
2 3 5 7 11 13 17 19 23 29 
>>*)
