(* The left operand is the taller tree, but the right one needs more stack. *)
begin
  a := 7; b := 5; c := 3; d := 2;
  print (a + b + c + d + a + b) * ((a + b) * (c + d)); newline
end.

(*<<
 1740
>>*) (* @limit 3 *)
