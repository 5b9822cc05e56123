(* A function is called with PCALLW, and leaves with RETURNW. *)
proc square(n: integer): integer;
begin return n * n end;

begin
  print_num(1 + square(square(2) + 1)); newline()
end.

(*<<
26
>>*)
