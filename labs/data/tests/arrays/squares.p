(* An index counts elements, so it is multiplied by the size of an element. *)
var a: array 5 of integer; i: integer;
begin
  while i < 5 do a[i] := i * i; i := i + 1 end;
  print_num(a[2]); print_char(' '); print_num(a[4]); newline()
end.

(*<<
4 16
>>*)
