"""Random KiCad boards, and the comparison of Weft's verdict on them with KiCad's."""
