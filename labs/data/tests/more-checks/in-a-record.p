var r: record a: array 2 of integer; after: integer end;
begin
  r.after := 2;
  print_num(r.a[r.after - 1]); newline();
  print_num(r.a[r.after]); newline()
end.

(*<<
0
Runtime error: array bound error on line 5
>>*)
