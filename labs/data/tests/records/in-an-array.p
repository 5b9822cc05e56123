type point = record x, y, z: integer end;
var path: array 3 of point;
begin
  path[0].z := 1; path[1].x := 2; path[2].y := 3;
  print_num(path[0].z); print_num(path[1].x); print_num(path[2].y); print_num(path[1].y); newline()
end.

(*<<
1230
>>*)
