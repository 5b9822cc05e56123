(* If the right operand goes first, MINUS and DIV need a SWAP. *)
begin
  a := 100; b := 2; c := 3;
  print a - (b + c); print a div (b + c); print a mod (b * c); newline
end.

(*<<
 95 20 4
>>*)
