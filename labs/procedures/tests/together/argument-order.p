var n: integer;

proc next(): integer;
begin n := n + 1; return n end;

proc show(a, b: integer);
begin print_num(a); print_num(b); newline() end;

begin
  show(next(), next()); show(n, next() * 10 - next())
end.

(*<<
21
426
>>*)
