(* A field comes after the whole of each field before it. *)
var stack: record items: array 4 of integer; top: integer end;
begin
  while stack.top < 4 do stack.items[stack.top] := 5 + stack.top; stack.top := stack.top + 1 end;
  print_num(stack.items[1]); print_num(stack.items[3]); print_num(stack.top); newline()
end.

(*<<
684
>>*)
