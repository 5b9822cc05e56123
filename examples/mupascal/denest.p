(* A loop that ends with another, which `--denest` turns into one loop.
   It counts the moves that empty a pile, when each big move leaves change to clear. *)
begin
  pile := 47; change := 0; moves := 0;
  while pile > 0 do
    change := pile mod 3; pile := pile div 3;
    while change > 0 do change := change - 1; moves := moves + 1 end
  end;
  print moves; newline
end.

(*<<
 5
>>*)
