type word = array 3 of char; entry = record name: word; uses: integer end;
var p, q: pointer to entry; table: array 2 of entry;
begin
  new(p); new(q); p^.name[0] := 'a'; p^.name[2] := 'c'; p^.uses := 4;
  q^ := p^; p^.uses := 5; table[1] := q^; table[0].name := table[1].name;
  print_char(table[0].name[0]); print_char(table[0].name[2]);
  print_num(table[0].uses); print_num(table[1].uses); newline()
end.

(*<<
ac04
>>*)
