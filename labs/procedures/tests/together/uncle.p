proc top(a: integer): integer;
  proc uncle(b: integer): integer; begin return 10 * a + b end;
  proc parent(c: integer): integer;
    proc child(d: integer): integer;
    begin if a > 1 then return top(a - 1) * 100 + uncle(d) else return uncle(c) end end;
  begin return child(c + 1) end;
begin return parent(a + 2) end;

begin
  print_num(top(3)); newline()
end.

(*<<
132536
>>*)
