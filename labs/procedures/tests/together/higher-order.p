proc with_two(proc user(proc f(n: integer): integer): integer): integer;
  var k: integer;
  proc scale(n: integer): integer; begin return k * n end;
begin k := 2; return user(scale) end;

proc at_nine(proc f(n: integer): integer): integer;
begin return f(9) end;

begin
  print_num(with_two(at_nine)); newline()
end.

(*<<
18
>>*)
