(* BOUND compares without sign, so it catches negative indices too. *)
var spare: integer; a: array 3 of integer;
begin
  print_num(a[spare]); newline();
  print_num(a[spare - 1]); newline()
end.

(*<<
0
Runtime error: array bound error on line 5
>>*)
