(* Arrays of records, copied whole, and a procedure parameter that gives the order. *)
const size = 4;

type
  planet = record name: array 6 of char; moons: integer end;
  table = array size of planet;

var planets: table;

proc enter(var p: planet; name: array 6 of char; moons: integer);
begin
  p.name := name; p.moons := moons
end;

proc sort(var t: table; proc before(a, b: planet): boolean);
  var i, j: integer; held: planet;
begin
  for i := 1 to size - 1 do
    held := t[i]; j := i;
    while (j > 0) and before(held, t[j - 1]) do
      t[j] := t[j - 1]; j := j - 1
    end;
    t[j] := held
  end
end;

proc by_initial(a, b: planet): boolean; begin return a.name[0] < b.name[0] end;
proc by_moons(a, b: planet): boolean; begin return a.moons > b.moons end;

proc show(t: table);
  var i: integer;
begin
  for i := 0 to size - 1 do print_string(t[i].name); print_char('|') end;
  newline()
end;

begin
  enter(planets[0], "Venus", 0); enter(planets[1], "Earth", 1);
  enter(planets[2], "Mars ", 2); enter(planets[3], "Pluto", 5);
  sort(planets, by_initial); show(planets);
  sort(planets, by_moons); show(planets)
end.

(*<<
Earth|Mars |Pluto|Venus|
Pluto|Mars |Earth|Venus|
>>*)
