(* Nested procedures: `visit` reaches `total` in the frame of `sum_of_squares`
   through its static link, even when `each` is the one that calls it. *)

proc each(low, high: integer; proc action(i: integer));
  var i: integer;
begin
  for i := low to high do action(i) end
end;

proc sum_of_squares(n: integer): integer;
  var total: integer;

  proc visit(i: integer);
  begin
    total := total + i * i
  end;

begin
  total := 0;
  each(1, n, visit);
  return total
end;

begin
  print_num(sum_of_squares(10)); newline()
end.

(*<<
385
>>*)
