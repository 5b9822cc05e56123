(* Calls: Takeuchi's function. *)

proc tak(x, y, z: integer): integer;
begin
  if y >= x then return z end;
  return tak(tak(x-1, y, z), tak(y-1, z, x), tak(z-1, x, y))
end;

begin
  print_num(tak(28, 19, 9)); newline()
end.
