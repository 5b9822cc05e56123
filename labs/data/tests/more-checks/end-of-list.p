type list = pointer to node; node = record head: integer; tail: list end;
var xs: list;
begin
  new(xs); new(xs^.tail);
  xs^.tail^.head := 1;
  xs^.tail^.tail^.head := 2
end.

(*<<
Runtime error: null pointer error on line 6
>>*)
