var p: record x, y: integer end;
begin
  p.x := 3; p.y := 4;
  print_num(p.x * p.y); newline()
end.

(*<<
12
>>*)
