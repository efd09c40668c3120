;; The filter for counting links, four candidates at a time in single precision. count-kernel.ts describes the memory.
;; `node scripts/pack-kernel.js` assembles this into count-kernel-data.ts.
;;
;; Both functions return how many of the candidates before byte `end` are surely in reach of the site at x, y, z. For each four of
;; which some are in doubt they append `4 * offset + lanes` to the doubts, and end those with 0.
(module
  (memory (export "memory") 3)

  ;; Sure below the squared distance `near`, and in doubt from there to `far`.
  (func (export "countEqual")
    (param $end i32) (param $x f32) (param $y f32) (param $z f32) (param $near f32) (param $far f32) (result i32)
    (local $at i32) (local $doubt i32) (local $lanes i32)
    (local $xs v128) (local $ys v128) (local $zs v128) (local $nears v128) (local $fars v128)
    (local $d v128) (local $apart v128) (local $sure v128) (local $counts v128)
    (local.set $xs (f32x4.splat (local.get $x)))
    (local.set $ys (f32x4.splat (local.get $y)))
    (local.set $zs (f32x4.splat (local.get $z)))
    (local.set $nears (f32x4.splat (local.get $near)))
    (local.set $fars (f32x4.splat (local.get $far)))
    (loop $next
      (local.set $d (f32x4.sub (local.get $xs) (v128.load offset=0 (local.get $at))))
      (local.set $apart (f32x4.mul (local.get $d) (local.get $d)))
      (local.set $d (f32x4.sub (local.get $ys) (v128.load offset=33024 (local.get $at))))
      (local.set $apart (f32x4.add (local.get $apart) (f32x4.mul (local.get $d) (local.get $d))))
      (local.set $d (f32x4.sub (local.get $zs) (v128.load offset=66048 (local.get $at))))
      (local.set $apart (f32x4.add (local.get $apart) (f32x4.mul (local.get $d) (local.get $d))))
      (local.set $sure (f32x4.lt (local.get $apart) (local.get $nears)))
      (local.set $counts (i32x4.sub (local.get $counts) (local.get $sure)))
      (local.set $lanes (i32x4.bitmask (v128.xor (local.get $sure) (f32x4.le (local.get $apart) (local.get $fars)))))
      (if (local.get $lanes)
        (then
          (i32.store offset=132096 (local.get $doubt) (i32.or (i32.shl (local.get $at) (i32.const 2)) (local.get $lanes)))
          (local.set $doubt (i32.add (local.get $doubt) (i32.const 4)))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (call $finish (local.get $doubt) (local.get $counts)))

  ;; The reach is `own` plus the candidate's radius. In doubt where the squared distance differs from the squared reach by at
  ;; most `relative` times that, plus `absolute`.
  (func (export "countUnequal")
    (param $end i32) (param $x f32) (param $y f32) (param $z f32)
    (param $own f32) (param $relative f32) (param $absolute f32) (result i32)
    (local $at i32) (local $doubt i32) (local $lanes i32)
    (local $xs v128) (local $ys v128) (local $zs v128) (local $owns v128) (local $relatives v128) (local $absolutes v128)
    (local $d v128) (local $apart v128) (local $reach v128) (local $error v128) (local $sure v128) (local $counts v128)
    (local.set $xs (f32x4.splat (local.get $x)))
    (local.set $ys (f32x4.splat (local.get $y)))
    (local.set $zs (f32x4.splat (local.get $z)))
    (local.set $owns (f32x4.splat (local.get $own)))
    (local.set $relatives (f32x4.splat (local.get $relative)))
    (local.set $absolutes (f32x4.splat (local.get $absolute)))
    (loop $next
      (local.set $d (f32x4.sub (local.get $xs) (v128.load offset=0 (local.get $at))))
      (local.set $apart (f32x4.mul (local.get $d) (local.get $d)))
      (local.set $d (f32x4.sub (local.get $ys) (v128.load offset=33024 (local.get $at))))
      (local.set $apart (f32x4.add (local.get $apart) (f32x4.mul (local.get $d) (local.get $d))))
      (local.set $d (f32x4.sub (local.get $zs) (v128.load offset=66048 (local.get $at))))
      (local.set $apart (f32x4.add (local.get $apart) (f32x4.mul (local.get $d) (local.get $d))))
      (local.set $reach (f32x4.add (local.get $owns) (v128.load offset=99072 (local.get $at))))
      (local.set $reach (f32x4.mul (local.get $reach) (local.get $reach)))
      (local.set $error (f32x4.add (local.get $absolutes) (f32x4.mul (local.get $reach) (local.get $relatives))))
      (local.set $sure (f32x4.lt (local.get $apart) (f32x4.sub (local.get $reach) (local.get $error))))
      (local.set $counts (i32x4.sub (local.get $counts) (local.get $sure)))
      (local.set $lanes
        (i32x4.bitmask (v128.xor (local.get $sure) (f32x4.le (local.get $apart) (f32x4.add (local.get $reach) (local.get $error))))))
      (if (local.get $lanes)
        (then
          (i32.store offset=132096 (local.get $doubt) (i32.or (i32.shl (local.get $at) (i32.const 2)) (local.get $lanes)))
          (local.set $doubt (i32.add (local.get $doubt) (i32.const 4)))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (call $finish (local.get $doubt) (local.get $counts)))

  (func $finish (param $doubt i32) (param $counts v128) (result i32)
    (i32.store offset=132096 (local.get $doubt) (i32.const 0))
    (i32.add
      (i32.add (i32x4.extract_lane 0 (local.get $counts)) (i32x4.extract_lane 1 (local.get $counts)))
      (i32.add (i32x4.extract_lane 2 (local.get $counts)) (i32x4.extract_lane 3 (local.get $counts))))))
