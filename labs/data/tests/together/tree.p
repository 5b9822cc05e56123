type tree = pointer to node; node = record key: integer; child: array 2 of tree end;
var root, t: tree; i, key, side: integer;
begin
  new(root); root^.key := 5;
  while i < 8 do
    key := i * 7 mod 11; t := root;
    while t^.key <> key do
      if key < t^.key then side := 0 else side := 1 end;
      if t^.child[side] = nil then new(t^.child[side]); t^.child[side]^.key := key end;
      t := t^.child[side]; print_num(side)
    end;
    newline(); i := i + 1
  end
end.

(*<<
0
1
01
11
10
010
110

>>*)
