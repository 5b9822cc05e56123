proc even(n: integer): boolean;
begin return (n = 0) or odd(n - 1) end;

proc odd(n: integer): boolean;
begin return (n <> 0) and even(n - 1) end;

begin
  if even(10) and odd(7) and not odd(4) then print_char('y') else print_char('n') end;
  newline()
end.

(*<<
y
>>*)
