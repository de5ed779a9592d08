(define (problem errands)
  (:domain island-ferry)
  (:objects farm town harbour pier village lighthouse - place
            mainland island - land
            lamp pump - machine
            bulb valve cheese post wool - cargo
            van - vehicle
            ferry - vessel
            flat low half high full - level)
  (:init (lies-on farm mainland) (lies-on town mainland) (lies-on harbour mainland)
         (lies-on pier island) (lies-on village island) (lies-on lighthouse island)
         (road farm town) (road town farm) (road town harbour) (road harbour town)
         (road pier village) (road village pier)
         (road village lighthouse) (road lighthouse village)
         (crossing harbour pier) (crossing pier harbour)
         (socket town) (socket village)
         (next flat low) (next low half) (next half high) (next high full)
         (stands-at lamp lighthouse) (needs lamp bulb)
         (stands-at pump village) (needs pump valve)
         (at van farm) (battery van full) (at ferry harbour)
         (at cheese farm) (at bulb town) (at valve town) (at post harbour) (at wool village))
  (:goal (and <HYPOTHESIS>)))
