(* The costlier operand goes first even when that takes a SWAP. *)
begin
  a := 90; b := 40; c := 17; d := 8; e := 3;
  print a - (b - (c - (d - e))); newline
end.

(*<<
 62
>>*) (* @limit 3 *)
