(* A unary operator costs just what its operand does. *)
begin
  a := 7; b := 5; c := 3; d := 2;
  print -(-(-a)) * -((a + b) * (c - d)); newline
end.

(*<<
 84
>>*) (* @limit 3 *)
