(* A nested procedure that uses its parent's locals: count a rook's self-avoiding walks
   from one corner of a board to the other. *)

const rows = 6; columns = 6; width = columns+2; cells = (rows+2) * width;

proc walks(): integer;
  var free: array cells of boolean; count, r, c: integer;

  proc visit(cell: integer);
  begin
    if cell = rows * width + columns then
      count := count+1
    else
      free[cell] := false;
      if free[cell+1] then visit(cell+1) end;
      if free[cell-1] then visit(cell-1) end;
      if free[cell+width] then visit(cell+width) end;
      if free[cell-width] then visit(cell-width) end;
      free[cell] := true
    end
  end;

begin
  for c := 0 to cells-1 do free[c] := false end;
  for r := 1 to rows do
    for c := 1 to columns do free[r * width + c] := true end
  end;
  count := 0; visit(width+1);
  return count
end;

begin
  print_num(walks()); newline()
end.
