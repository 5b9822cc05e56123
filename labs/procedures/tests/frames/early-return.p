proc sign(n: integer);
begin
  if n < 0 then print_char('-'); return end;
  print_char('+')
end;

begin
  sign(-4); sign(4); newline()
end.

(*<<
-+
>>*)
