(* The indices of `array 3` are 0, 1 and 2. *)
var a: array 3 of integer; spare, i: integer;
begin
  while i <= 3 do a[i] := i; print_num(i); newline(); i := i + 1 end
end.

(*<<
0
1
2
Runtime error: array bound error on line 4
>>*)
