(* lab3: no types, and a procedure is a value like any other. *)
var operation;

proc iterate(f, times, x);
begin
  if times = 0 then return x end;
  return iterate(f, times - 1, f(x))
end;

proc power(base, exponent);
  proc scale(x); begin return base * x end;
begin
  return iterate(scale, exponent, 1)
end;

begin
  operation := power;
  print operation(2, 10); print operation(-3, 3); newline
end.

(*<<
 1024 -27
>>*)
