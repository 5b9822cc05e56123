proc nothing(); begin end;

proc deeper(n: integer; proc before());
  proc show(); begin before(); print_num(n) end;
begin
  if n < 4 then deeper(n + 1, show) else show() end
end;

begin
  deeper(1, nothing); newline()
end.

(*<<
1234
>>*)
