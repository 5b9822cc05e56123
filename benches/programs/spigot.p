(* Global variables, div and mod: the sum of the first decimal digits of e. *)

const digits = 5000; terms = 2000;

var place: array terms of integer; i, k, carry, sum: integer;

begin
  for k := 2 to terms-1 do place[k] := 1 end;
  sum := 0;
  for i := 1 to digits do
    carry := 0; k := terms-1;
    while k >= 2 do
      carry := carry + 10 * place[k];
      place[k] := carry mod k; carry := carry div k; k := k-1
    end;
    sum := sum + carry
  end;
  print_num(sum); newline()
end.
