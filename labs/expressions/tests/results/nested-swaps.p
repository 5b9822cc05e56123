(* Each level decides its own order, and puts its own operands right. *)
begin
  a := 50; b := 20; c := 9; d := 4;
  print a - (b - (c - (d - 1))); newline
end.

(*<<
 36
>>*)
