(* A procedure parameter takes two words, so the parameter after it lies at 24. *)
proc twice(proc f(n: integer): integer; x: integer): integer;
begin return f(f(x)) end;

proc triple(n: integer): integer;
begin return 3 * n end;

begin
  print_num(twice(triple, 5)); newline()
end.

(*<<
45
>>*)
