var x: integer;

proc apply(var v: integer; proc f(var n: integer));
  proc middle();
    proc inner(); begin f(v); v := v + 1; f(v) end;
  begin inner() end;
begin middle() end;

proc double(var n: integer); begin n := 2 * n end;

begin
  x := 5; apply(x, double); print_num(x); newline()
end.

(*<<
22
>>*)
