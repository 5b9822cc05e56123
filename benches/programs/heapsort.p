(* An array passed by reference: heapsort of pseudo-random numbers. *)

const size = 500000;

type numbers = array size of integer;

proc sift(var a: numbers; parent, limit: integer);
  var child, held: integer;
begin
  held := a[parent]; child := 2*parent + 1;
  while child < limit do
    if (child+1 < limit) and (a[child+1] > a[child]) then child := child+1 end;
    if a[child] <= held then
      child := limit
    else
      a[parent] := a[child]; parent := child; child := 2*parent + 1
    end
  end;
  a[parent] := held
end;

var a: numbers; i, seed, top, digest: integer;

begin
  seed := 7;
  for i := 0 to size-1 do seed := bitand(seed * 1021 + 77, 1048575); a[i] := seed end;
  for i := 1 to size div 2 do sift(a, size div 2 - i, size) end;
  for i := 1 to size-1 do
    top := a[0]; a[0] := a[size-i]; a[size-i] := top; sift(a, 0, size-i)
  end;
  digest := 0;
  for i := 0 to size-1 do digest := bitand(digest * 33 + a[i], 1048575) end;
  print_num(digest); newline()
end.
