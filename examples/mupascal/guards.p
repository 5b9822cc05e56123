(* A `while` with several guards runs until none of them holds. Here that sorts four numbers. *)
begin
  a := 31; b := -4; c := 15; d := 9;
  while a > b do t := a; a := b; b := t
  elsif b > c do t := b; b := c; c := t
  elsif c > d do t := c; c := d; d := t
  end;
  print a; print b; print c; print d; newline
end.

(*<<
 -4 9 15 31
>>*)
