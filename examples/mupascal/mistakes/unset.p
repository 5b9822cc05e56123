(* One way out of the loop skips the assignment to `factor`. *)
begin
  n := 91; d := 2;
  loop
    if d * d > n then exit end;
    if n mod d = 0 then factor := d; exit end;
    d := d + 1
  end;
  print factor; newline
end.
